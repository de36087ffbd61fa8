import { serve } from '../../base/worker-thread.js';
import { writeRainInput } from './input-folder.js';

serve((task: Parameters<typeof writeRainInput>) => ({ result: writeRainInput(...task) }));
