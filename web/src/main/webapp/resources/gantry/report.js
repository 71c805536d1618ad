// The editor of a report. The draft saves itself: shortly after typing, and before any command.
(() => {
  const SAVE_MILLIS = 1000;
  const editor = () => document.getElementById('draft');
  if (!editor()) return;

  let generation = editor().dataset.generation;
  let typed = null;
  let unsent = false;
  let unanswered = 0;
  let timer = null;

  function tell(text, failed) {
    Object.assign(document.getElementById('draft-state'), {textContent: text, className: failed ? 'error' : ''});
  }

  function save() {
    clearTimeout(timer);
    timer = null;
    if (unsent) {
      unsent = false;
      unanswered++;
      saveDraft([{name: 'g-text', value: typed}]);
    }
  }

  function changed() {
    typed = editor().value;
    unsent = true;
    tell('Not saved yet');
    timer ??= setTimeout(save, SAVE_MILLIS);
  }

  window.draftAnswered = answer => {
    unanswered--;
    if (!answer?.saved) {
      unsent = true;
      tell('Not saved: ' + (answer?.state || 'Gantry does not answer'), true);
      timer ??= setTimeout(save, 5 * SAVE_MILLIS);
    } else if (!unsent) {
      tell(answer.state);
    }
  };

  document.addEventListener('input', event => {
    if (event.target.id === 'template' && event.target.value) {
      const from = editor().selectionStart;
      editor().setRangeText(event.target.value, from, editor().selectionEnd, 'end');
      select(fields().find(field => field.index >= from));
      event.target.value = '';
      editor().focus();
      changed();
    } else if (event.target === editor()) {
      changed();
    }
  });
  document.addEventListener('gantry:command', save);

  // A selected field is replaced by what is typed or dictated. Past the last one, Tab leaves the text as usual.
  const fields = () => [...editor().value.matchAll(/\[[^[\]\n]*]/g)];
  const select = field => field && editor().setSelectionRange(field.index, field.index + field[0].length);
  document.addEventListener('keydown', event => {
    if (event.target !== editor()) return;
    if (event.key === 'Enter' && (event.ctrlKey || event.metaKey)) {
      event.preventDefault();
      document.querySelector('#editor .primary')?.click();
    } else if (event.key === 'Tab') {
      const field = event.shiftKey
        ? fields().findLast(each => each.index + each[0].length <= editor().selectionStart)
        : fields().find(each => each.index >= editor().selectionEnd);
      if (field) {
        event.preventDefault();
        select(field);
      }
    }
  });

  // An answer redraws the editor. What was typed stays, unless the draft was signed or discarded.
  document.addEventListener('gantry:updated', () => {
    if (editor().dataset.generation !== generation) {
      [generation, typed, unsent] = [editor().dataset.generation, null, false];
    } else if (typed !== null && editor().value !== typed) {
      editor().value = typed;
    }
  });
  window.addEventListener('beforeunload', event => {
    if (unsent || unanswered) {
      save();
      event.preventDefault();
    }
  });
  editor().focus({preventScroll: true});
})();
