export { planSnapshotChanges } from './plan-changes.js';
export { snapPathOf } from './snap-file.js';
