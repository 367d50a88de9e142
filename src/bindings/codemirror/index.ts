export {
  type Editor,
  getUndoTree,
  goToTime,
  goToVersion,
  redo,
  redoDepth,
  redoSelection,
  setUndoTree,
  undo,
  undoDepth,
  undoSelection,
} from './commands';
export { undoTree } from './extension';
export type { UndoTreeOptions } from './options';
export { undoTreeStore } from './store';
export type { DocumentVersion, UndoTree } from './version';
