import type { Caution, Notice } from './data.js';
import type { Words } from './words.js';

export function noticeOf(caution: Caution, say: Words): Notice {
  switch (caution.code) {
    case 'rainMissing': {
      const share = caution.share >= 0.01 ? say.percent(200 * caution.share) : undefined;
      return { title: say.rainMissing, text: say.rainUnknown(share) };
    }
    case 'outsideCalibration':
      return { title: say.outsideCalibration, text: say.heavierThanFitted(caution.count) };
    case 'other':
      return { title: say.degradedBy, text: caution.message };
    default:
      return say.notices[caution.code];
  }
}
