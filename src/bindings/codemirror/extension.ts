import { type Extension, Prec } from '@codemirror/state';
import { EditorView, keymap } from '@codemirror/view';
import { bridge } from './bridge';
import { redo, redoSelection, undo, undoSelection } from './commands';
import { initialTreeField, sessionField } from './field';
import { settingsFacet, settingsOf, type UndoTreeOptions } from './options';
import { announce } from './store';

const KEYS = [
  { key: 'Mod-z', run: undo },
  { key: 'Mod-y', mac: 'Mod-Shift-z', run: redo },
  { linux: 'Ctrl-Shift-z', run: redo },
  { key: 'Mod-u', run: undoSelection },
  { key: 'Alt-u', mac: 'Mod-Shift-u', run: redoSelection },
];

/** Undo from the browser's menu, or from shaking a phone. Left to the browser, it would edit the page itself. */
function onBeforeInput(event: { readonly inputType: string; preventDefault(): void }, view: EditorView): boolean {
  if (event.inputType !== 'historyUndo' && event.inputType !== 'historyRedo') return false;
  event.preventDefault();
  return event.inputType === 'historyUndo' ? undo(view) : redo(view);
}

/**
 * Takes the place of CodeMirror's `history()`, with the same keys and commands, and keeps every branch. An edit costs
 * O(log n + what it changes).
 * @example new EditorView({ extensions: [basicSetup, undoTree()], parent });
 */
export function undoTree(options: UndoTreeOptions = {}): Extension {
  return [
    settingsFacet.of(settingsOf(options)),
    sessionField,
    initialTreeField,
    bridge,
    // The editor's own bindings for these keys come first.
    Prec.low(keymap.of(KEYS.map((binding) => ({ ...binding, preventDefault: true })))),
    EditorView.domEventHandlers({ beforeinput: onBeforeInput }),
    EditorView.updateListener.of(announce),
  ];
}
