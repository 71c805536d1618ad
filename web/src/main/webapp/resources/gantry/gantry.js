// Commands, dialogs and the refresh of every page.
(() => {
  const REFRESH_MILLIS = 10000;
  let busy = false;

  const modal = () => document.querySelector('dialog');

  function send(data) {
    // The server refuses a request without the nonce, which PrimeFaces puts into the forms a moment after the page shows.
    if (!PrimeFaces.csp.NONCE_VALUE) {
      setTimeout(send, 20, data);
      return;
    }
    document.dispatchEvent(new Event('gantry:command'));
    // A choice may depend on the dialog's fields.
    (data.command === 'choose' ? chooseInDialog : runCommand)(['command', 'id', 'version', 'value'].map(key => ({name: 'g-' + key, value: data[key] || ''})));
  }

  window.sendCommand = data => {
    if (!busy) {
      busy = true;
      send(data);
    }
  };

  // A touch screen, or a slow hand, makes two single clicks of a double one.
  const DOUBLE_MILLIS = 600;
  let last = {};
  const isSecondTap = (event, {command, id}) => {
    const again = event.detail > 0 && command !== 'choose' && command === last.command && id !== last.id
      && event.timeStamp - last.at < DOUBLE_MILLIS && Math.hypot(event.clientX - last.x, event.clientY - last.y) < 12;
    if (!again) last = {command, id, at: event.timeStamp, x: event.clientX, y: event.clientY};
    return again;
  };

  document.addEventListener('click', event => {
    const button = event.target.closest('[data-command], [data-close], [data-print]');
    if (button?.dataset.command) {
      // The second half of a double click would hit whatever button has taken the first one's place.
      if (event.detail < 2 && !isSecondTap(event, button.dataset)) sendCommand(button.dataset);
    } else if (button && 'close' in button.dataset) {
      modal().close();
    } else if (button) {
      window.print();
    }
  });

  document.addEventListener('change', event => {
    const form = event.target.closest('form[data-live]');
    if (form && event.target.matches('select, [type=date]') && !/^0/.test(event.target.value)) form.requestSubmit();
  });

  document.addEventListener('change', event => {
    const {maxMb} = event.target.dataset;
    if (maxMb) {
      event.target.setCustomValidity(event.target.files[0]?.size > maxMb * 2 ** 20 ? `A file has at most ${maxMb} MB.` : '');
      event.target.reportValidity();
    } else if (event.target.matches('dialog:has(.week) select')) {
      document.getElementById('dialog:submit').click();
    }
  });

  $(document).on('pfAjaxComplete', (event, answer) => {
    busy = false;
    document.getElementById('offline').hidden = answer.status === 200;
    const dialog = modal();
    if (dialog && !dialog.open) {
      dialog.addEventListener('close', () => {
        dialog.remove();
        document.dispatchEvent(new Event('gantry:closed'));
      });
      dialog.showModal();
      // With a warning in view, Enter must not act before it has been read.
      const wanted = dialog.querySelector('.warning') && !dialog.querySelector('.field')
        ? ['[data-close]'] : ['.choices button', '[data-earliest]', '.field :is(input, select, textarea)'];
      (dialog.querySelector('[aria-invalid=true]') || wanted.map(kind => dialog.querySelector(kind)).find(Boolean)
          || dialog.querySelector('footer button')).focus();
    }
    document.dispatchEvent(new Event('gantry:updated'));
  });

  // Rows must not move under a pointer that is about to click, nor a field vanish under typing.
  let touched = 0;
  for (const type of ['pointermove', 'pointerdown', 'dragover', 'keydown']) {
    document.addEventListener(type, () => touched = Date.now(), {passive: true});
  }
  let refreshed = Date.now();
  setInterval(() => {
    const now = Date.now();
    if (now - refreshed >= REFRESH_MILLIS && now - touched > 1500 && !busy && !document.hidden && !modal()
        && document.querySelector('[data-refresh]') && !document.activeElement.matches('main input, main select')) {
      refreshed = now;
      refreshContent([{name: 'g-refresh', value: 'true'}]);
    }
  }, 1000);
})();
