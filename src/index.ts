export { finishProject, setupProject, updateHelpers } from './migration/index.js';
export type {
  Blocker,
  FinishResult,
  PackageCommand,
  StepOptions,
  StepResult,
  UpdateResult,
} from './migration/index.js';
export { SourceError } from './model/conversion.js';
export type {
  EventStyle,
  FileConversion,
  Finding,
  Outcome,
  Place,
  QueryStyle,
  SnapshotSelection,
  SplitFile,
  SupportFile,
  TestConversion,
} from './model/conversion.js';
export { patterns, type Pattern, type PatternId } from './patterns.js';
export type { GlobalSource, Runner } from './project/environment.js';
export { renderProof } from './prove/formats.js';
export { hasLosses, isProved } from './prove/proof.js';
export type {
  Breakage,
  CoverageGap,
  FileProof,
  Mutant,
  Proof,
  ProofTotals,
  TestNote,
  TestProblem,
} from './prove/proof.js';
export { findingsOf, hasLeftovers } from './report.js';
export type {
  Counts,
  Doubt,
  FileFailure,
  FileReport,
  FolderReport,
  PatternReport,
  PlacedFinding,
  Report,
  Shard,
  Step,
  TestReport,
  Verdict,
} from './report.js';
export { renderReport, type ReportFormat } from './reporters/index.js';
export { checkProject, type CheckOptions, type CheckResult, type Growth } from './run/ratchet/check.js';
export type { FileEdit } from './run/changes.js';
export { convertProject, type ProjectResult } from './run/convert-project.js';
export { convertSource, type SourceOptions } from './run/convert-source.js';
export { UsageError } from './failure.js';
export { mergeProofs, proveProject, type ProveOptions } from './run/prove-project.js';
export { mergeReports } from './run/merge.js';
export type { Progress, ProjectOptions, Selection, SharedOptions } from './run/options.js';
