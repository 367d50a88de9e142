export { mapStates } from './map';
export { amend, type CommitOptions, clear, commit, createHistory, type HistoryOptions, setLimit } from './record';
export { applyRemote, createSelectiveUndo, type MergeStates, type SelectiveUndo, skippedSteps } from './selective';
export type { Group, History } from './state';
export { asOf, canRedo, canUndo, goTo, type Revision, redo, revisions, undo } from './travel';
export { verify } from './verify';
