// Short cuts, arrow keys, and where the focus goes.
(() => {
  const CONTROLS = 'a[href], button, [role=button]';
  const modal = () => document.querySelector('dialog');
  const controls = element => element.matches(CONTROLS) ? [element] : [...element.querySelectorAll(CONTROLS)];
  const rows = list => [...list.querySelectorAll(list.dataset.rows)].filter(row => controls(row).length && !row.querySelector('th a'));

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

  // Tab stops at one row of each list, and the arrow keys reach the others.
  function leaveOneStop(list, current) {
    const all = rows(list);
    const kept = all.find(row => row.contains(current)) || all[0];
    all.forEach(row => controls(row).forEach(control => control.tabIndex = row === kept ? 0 : -1));
  }
  const leaveStops = () => document.querySelectorAll('[data-rows]').forEach(list => leaveOneStop(list, document.activeElement));

  const DIRECTIONS = {ArrowUp: [0, -1], ArrowDown: [0, 1], ArrowLeft: [-1, 0], ArrowRight: [1, 0]};
  document.addEventListener('keydown', event => {
    const region = event.target.matches(CONTROLS) && event.target.closest('[data-arrows]');
    if (!region || !DIRECTIONS[event.key] || event.altKey) return;
    const [right, down] = DIRECTIONS[event.key];
    const from = event.target.getBoundingClientRect();
    const distance = control => {
      const to = control.getBoundingClientRect();
      const [x, y] = [to.left - from.left, to.top - from.top];
      const ahead = x * right + y * down;
      return ahead > 4 ? ahead + 4 * Math.abs(x * down + y * right) : Infinity;
    };
    const nearest = controls(region).map(control => [distance(control), control]).reduce((best, next) => next[0] < best[0] ? next : best, [Infinity]);
    event.preventDefault();
    nearest[1]?.focus();
  });

  // An answer replaces the page's content; the keyboard carries on with the same record, or else at the same place.
  let before = null;
  const allRows = () => [...document.querySelectorAll('main tr, main .line')];
  document.addEventListener('focusin', event => {
    const list = event.target.closest('[data-rows]');
    if (list) leaveOneStop(list, event.target);
    const main = document.querySelector('main');
    if (main.contains(event.target) && event.target.matches(CONTROLS)) {
      before = {...event.target.dataset, href: event.target.href, row: allRows().indexOf(event.target.closest('tr, .line'))};
    }
  });

  function restoreFocus() {
    if (modal() || document.activeElement !== document.body) return;
    const all = controls(document.querySelector('main'));
    const same = all.filter(control => before?.id ? control.dataset.id === before.id : before?.href && control.href === before.href);
    const row = before && (allRows()[before.row] || allRows()[before.row - 1]);
    // Never a command of another record, which a second Enter would set off.
    const target = same.find(control => control.dataset.command === before.command) || same[0]
      || row?.querySelector('a[href], .who') || (before && document.querySelector('main'));
    target?.focus({preventScroll: true});
  }

  for (const type of ['gantry:updated', 'gantry:closed']) {
    document.addEventListener(type, () => {
      restoreFocus();
      leaveStops();
    });
  }
  leaveStops();
  const isResult = new URLSearchParams(location.search).get('find');
  document.querySelector(isResult ? 'main td a' : 'main [data-focus], main .first')?.focus({preventScroll: true});
})();
