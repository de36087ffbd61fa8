import { serve } from '../../base/worker-thread.js';
import { drawGroups } from './members.js';

serve((task: Parameters<typeof drawGroups>) => ({ result: drawGroups(...task) }));
