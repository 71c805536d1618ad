// Commands, dialogs, keys and the refresh of every page.
(() => {
  const REFRESH_MILLIS = 10000;
  let busy = false;
  let focusedBefore = null;

  const modal = () => document.querySelector('dialog');

  window.sendCommand = data => {
    if (!busy) {
      busy = true;
      document.dispatchEvent(new Event('gantry:command'));
      runCommand(['command', 'id', 'version', 'value'].map(key => ({name: 'g-' + key, value: data[key] || ''})));
    }
  };

  document.addEventListener('click', event => {
    const button = event.target.closest('[data-command], [data-close], [data-print]');
    if (button?.dataset.command) {
      // The second half of a double click would hit whatever button has taken the first one's place.
      if (event.detail < 2) sendCommand(button.dataset);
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

  document.addEventListener('keydown', event => {
    if (event.target.matches('[role=button]') && (event.key === 'Enter' || event.key === ' ')) {
      event.preventDefault();
      event.target.click();
    }
    if (event.target.matches('input, textarea, select') || event.ctrlKey || event.metaKey || event.altKey || modal()?.open) return;
    const keyed = /^[1-9]$/.test(event.key)
        ? document.querySelectorAll('.top nav a')[event.key - 1]
        : [...document.querySelectorAll('[data-key]')].find(element => element.dataset.key === event.key);
    if (keyed) {
      event.preventDefault();
      keyed.matches('input') ? keyed.select() : keyed.click();
      keyed.focus();
    }
  });

  // An answer replaces the page's content; the keyboard should carry on where it was.
  $(document).on('pfAjaxSend', () => {
    const data = document.activeElement.dataset;
    if (data.command && !modal()?.open) focusedBefore = {...data};
  });

  function restoreFocus() {
    const same = focusedBefore && [...document.querySelectorAll('main [data-command]')].filter(button => button.dataset.id === focusedBefore.id);
    if (same && document.activeElement === document.body) {
      (same.find(button => button.dataset.command === focusedBefore.command) || same[0])?.focus({preventScroll: true});
    }
  }

  $(document).on('pfAjaxComplete', (event, answer) => {
    busy = false;
    document.getElementById('offline').hidden = answer.status === 200;
    const dialog = modal();
    if (dialog && !dialog.open) {
      dialog.addEventListener('close', () => {
        dialog.remove();
        restoreFocus();
      });
      dialog.showModal();
      // With a warning in view, Enter must not act before it has been read.
      const first = dialog.querySelector('.warning') && !dialog.querySelector('.field') ? '[data-close]' : '.choices button';
      (dialog.querySelector('[aria-invalid=true]') || dialog.querySelector(first))?.focus();
    } else if (!dialog) {
      restoreFocus();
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
