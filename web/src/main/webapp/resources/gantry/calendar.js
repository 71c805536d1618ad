// Dragging and clicking in the calendar.
(() => {
  const GRID_MINUTES = 5;
  const calendar = () => document.querySelector('.calendar');
  if (!calendar()) return;

  const perMinute = () => document.querySelector('.day').offsetHeight / 1440;
  const two = number => String(number).padStart(2, '0');
  const clock = minute => two(Math.floor(minute / 60)) + ':' + two(minute % 60);
  const place = (day, minute) => `${day.dataset.day}T${clock(minute)} ${day.dataset.station}`;

  function minuteAt(day, y, round) {
    const minute = (y - day.getBoundingClientRect().top) / perMinute();
    return Math.max(0, Math.min(1440 - GRID_MINUTES, round(minute / GRID_MINUTES) * GRID_MINUTES));
  }

  let scroll = {top: document.querySelector('.day') ? 7.5 * 60 * perMinute() : 0, left: 0};
  const keepScroll = () => {
    calendar().scrollTo(scroll);
    calendar().addEventListener('scroll', event => scroll = {top: event.target.scrollTop, left: event.target.scrollLeft});
  };
  keepScroll();
  document.addEventListener('gantry:updated', keepScroll);

  const ghost = Object.assign(document.createElement('div'), {className: 'ghost'});
  let dragged = null;

  document.addEventListener('dragstart', event => {
    const entry = event.target.closest?.('.entry');
    if (entry) {
      dragged = {data: {...entry.dataset}, grip: event.clientY - entry.getBoundingClientRect().top, modality: entry.closest('.day').dataset.modality};
      ghost.style.setProperty('--length', entry.style.getPropertyValue('--length'));
      event.dataTransfer.effectAllowed = 'move';
    }
  });

  document.addEventListener('dragover', event => {
    const day = event.target.closest?.('.day');
    if (dragged && day?.dataset.modality === dragged.modality) {
      event.preventDefault();
      const minute = minuteAt(day, event.clientY - dragged.grip, Math.round);
      ghost.style.setProperty('--from', minute);
      ghost.textContent = clock(minute);
      day.append(ghost);
    } else {
      ghost.remove();
    }
  });

  document.addEventListener('drop', event => {
    const day = event.target.closest?.('.day');
    if (dragged && day) {
      event.preventDefault();
      sendCommand({...dragged.data, command: 'drop', value: place(day, minuteAt(day, event.clientY - dragged.grip, Math.round))});
    }
  });

  document.addEventListener('dragend', () => {
    dragged = null;
    ghost.remove();
  });

  document.addEventListener('click', event => {
    const day = event.target.matches('.day, .shade.BLOCKED') && event.target.closest('.day');
    if (day && calendar().dataset.bookable === 'true') {
      sendCommand({command: 'fill', value: place(day, minuteAt(day, event.clientY, Math.floor))});
    }
  });
})();
