// The editor. Its colours and its errors come from the core.

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { lintGutter, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { Annotation, EditorState, StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";

const setTones = StateEffect.define();
const fromElsewhere = Annotation.define();

const tones = StateField.define({
  create: () => Decoration.none,
  update: (old, { effects, changes }) => effects.find((effect) => effect.is(setTones))?.value ?? old.map(changes),
  provide: (field) => EditorView.decorations.from(field),
});

export class Editor {
  /** Of the file that the text is in, or will be in once it is changed. */
  name = "";
  #view;
  #extensions;

  constructor(parent, { labelledBy, onChange, onLoad }) {
    const load = () => {
      onLoad();
      return true;
    };
    // Tab is left alone, so that the keyboard can leave the editor.
    this.#extensions = [
      lineNumbers(),
      lintGutter(),
      highlightSpecialChars(),
      history(),
      bracketMatching(),
      tones,
      keymap.of([{ key: "Mod-Enter", run: load }, ...defaultKeymap, ...historyKeymap, ...lintKeymap]),
      EditorView.contentAttributes.of({ "aria-labelledby": labelledBy }),
      EditorView.updateListener.of(({ docChanged, transactions }) => {
        if (docChanged && !transactions.some((each) => each.annotation(fromElsewhere))) onChange();
      }),
    ];
    this.#view = new EditorView({ parent, state: EditorState.create({ extensions: EditorView.editable.of(false) }) });
  }

  get text() {
    return this.#view.state.doc.toString();
  }

  /** Another file starts with no history, so that undoing cannot write one file's text into another. */
  show(name, text) {
    if (name !== this.name) {
      this.name = name;
      this.#view.setState(EditorState.create({ doc: text, extensions: this.#extensions }));
    } else if (text !== this.text) {
      const changes = { from: 0, to: this.#view.state.doc.length, insert: text };
      this.#view.dispatch({ changes, annotations: fromElsewhere.of(true) });
    }
  }

  showProof(proof) {
    const { state } = this.#view;
    const offset = ([number, column]) => {
      const line = state.doc.line(Math.min(number, state.doc.lines));
      return Math.min(line.from + column, line.to);
    };
    const inText = proof.tones.filter(([from, to]) => from < to && to <= state.doc.length);
    const marks = inText.map(([from, to, tone]) => Decoration.mark({ class: tone }).range(from, to));
    const faults = proof.faults.map((fault) => ({ ...fault, from: offset(fault.from), to: offset(fault.to) }));
    this.#view.dispatch({ effects: setTones.of(Decoration.set(marks)) }, setDiagnostics(state, faults));
  }

  /** Puts the cursor at the start of a line, counted from 1. */
  goTo(number) {
    const { doc } = this.#view.state;
    this.#view.dispatch({ selection: { anchor: doc.line(Math.min(number, doc.lines)).from }, scrollIntoView: true });
    this.focus();
  }

  focus() {
    this.#view.focus();
  }
}
