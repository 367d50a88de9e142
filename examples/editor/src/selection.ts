/** The document is shared between tabs and the selection is not, so it is kept apart, in the tab's own storage. */
import { EditorSelection } from '@codemirror/state';
import type { EditorView } from '@codemirror/view';

const KEY = 'evertreap-editor-selection';

/** Puts back the selection from before a reload, and keeps the next one. */
export function keepSelection(view: EditorView): void {
  try {
    const saved = JSON.parse(sessionStorage.getItem(KEY) ?? 'null');
    if (saved?.length === view.state.doc.length) view.dispatch({ selection: EditorSelection.fromJSON(saved) });
    addEventListener('pagehide', () => {
      const { selection, doc } = view.state;
      sessionStorage.setItem(KEY, JSON.stringify({ ...selection.toJSON(), length: doc.length }));
    });
  } catch {
    // Where storage is blocked, the cursor starts at the last edit.
  }
}
