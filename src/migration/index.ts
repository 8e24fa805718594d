export { finishProject, type FinishResult } from './finish.js';
export type { Blocker } from './remaining-uses.js';
export { setupProject } from './setup.js';
export type { PackageCommand, StepOptions, StepResult } from './step.js';
export { updateHelpers, type UpdateResult } from './update-helpers.js';
