// What was typed into a dialog comes back when it is opened again: after Esc, a reload, or a login that has expired.
(() => {
  const KEEP_MILLIS = 60 * 60 * 1000;
  const PREFIX = 'typed ';
  const modal = () => document.querySelector('dialog[data-kept=true]');
  const fields = dialog => [...dialog.querySelectorAll('.field :is(input:not([type=password]), select, textarea)')];
  const nameOf = field => field.closest('.field').dataset.name + (field.closest('fieldset') ? ' ' + field.value : '');
  const property = field => field.matches('[type=checkbox], [type=radio]') ? 'checked' : 'value';
  const user = document.querySelector('.top .user').textContent;
  const keyOf = dialog => PREFIX + [user, dialog.querySelector('h2').textContent, dialog.querySelector('.subject').textContent].join('\n');
  const read = key => JSON.parse(sessionStorage.getItem(key)) || {values: {}};
  const forget = stale => Object.keys(sessionStorage).filter(key => key.startsWith(PREFIX) && stale(key)).forEach(key => sessionStorage.removeItem(key));

  forget(key => !key.startsWith(PREFIX + user + '\n') || read(key).at < Date.now() - KEEP_MILLIS);
  document.querySelector('.top [type=submit]').addEventListener('click', () => forget(() => true));

  document.addEventListener('input', event => {
    const dialog = modal();
    if (dialog && fields(dialog).includes(event.target)) {
      const {values} = read(keyOf(dialog));
      // A radio button also changes its neighbours.
      fields(dialog).filter(field => field === event.target || (field.type === 'radio' && field.name === event.target.name))
        .forEach(field => values[nameOf(field)] = field[property(field)]);
      sessionStorage.setItem(keyOf(dialog), JSON.stringify({at: Date.now(), values}));
    }
  });

  function bringBack(dialog) {
    const {values} = read(keyOf(dialog));
    const lost = fields(dialog).filter(field => nameOf(field) in values && field[property(field)] !== values[nameOf(field)]);
    if (!lost.length) return;
    lost.forEach(field => {
      field[property(field)] = values[nameOf(field)];
      field.closest('details').open = true;
    });
    const note = Object.assign(document.createElement('p'), {className: 'good', textContent: 'What you had typed here is back. '});
    note.append(Object.assign(document.createElement('button'), {type: 'button', textContent: 'Start afresh', onclick: () => {
      sessionStorage.removeItem(keyOf(dialog));
      dialog.closest('form').reset();
      note.remove();
    }}));
    dialog.querySelector('.subject').after(note);
  }

  // Dialogs that have been sent. They are done with unless the answer refuses, asks on, or leads to the login.
  let sent = [];
  let shown = null;
  $(document).on('pfAjaxSend', () => modal() && sent.push(keyOf(modal())));
  document.addEventListener('gantry:closed', () => sent = []);
  $(document).on('pfAjaxComplete', (event, answer) => {
    const dialog = document.querySelector('dialog');
    const leaves = /<redirect url="([^"]*)/.exec(answer.responseText || '');
    const succeeded = leaves ? !leaves[1].includes('login.xhtml') : answer.status === 200 && (!dialog || dialog.querySelector('.undo'));
    if (succeeded) {
      forget(key => sent.includes(key));
      sent = [];
    }
    if (modal() && modal().dataset.serial !== shown && !sent.includes(keyOf(modal()))) bringBack(modal());
    shown = dialog?.dataset.serial;
  });
})();
