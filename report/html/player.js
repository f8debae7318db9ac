// Steps through the table that `pagesim explain` draws, a column at a time.
(() => {
  'use strict';
  const byId = (id) => document.getElementById(id);
  const {players} = JSON.parse(byId('data').textContent);
  byId('player').hidden = players.length === 0;
  if (players.length === 0) return;

  // By Sheet::Mark.
  const MARKS = ['plain', 'loaded', 'hit', 'shielded', 'alert'];
  let now = 0;
  const player = () => players[byId('run').selectedIndex];

  // The columns to come show only their references.
  function drawSheet({rows, sentences}) {
    const widest = Math.max(3, ...rows[1].cells.map((cell) => cell.length + 2));
    const room = Math.max(
        3, Math.floor((byId('player').clientWidth - 140) / (11 * widest + 28)));
    const begin = Math.max(
        0, Math.min(now - Math.floor(room * 0.7), sentences.length - room));
    const given = rows.findIndex((row) => row.startsGroup);
    byId('sheet').replaceChildren();
    rows.forEach(({label, cells, marks, startsGroup}, index) => {
      const row = byId('sheet').insertRow();
      row.classList.toggle('group', startsGroup);
      row.appendChild(document.createElement('th')).textContent = label;
      for (let at = begin; at < Math.min(begin + room, cells.length); ++at) {
        const cell = row.insertCell();
        cell.textContent =
            (at <= now || index < given) && cells[at] || '\u00a0';
        cell.className = at > now ? 'later' : MARKS[Number(marks[at])];
        cell.classList.toggle('now', at === now);
      }
    });
  }

  function goTo(step) {
    const {sentences, faults} = player();
    now = Math.max(0, Math.min(step, sentences.length - 1));
    byId('position').max = sentences.length - 1;
    byId('position').value = now;
    byId('sentence').textContent = sentences[now];
    const total = faults.slice(0, now + 1).reduce((sum, fault) => sum + fault);
    byId('tally').textContent =
        `step ${now + 1} of ${sentences.length}, faults: ${total}`;
    drawSheet(player());
  }

  function nextFault() {
    const next = player().faults.indexOf(1, now + 1);
    goTo(next < 0 ? Infinity : next);
  }

  const KEYS = {
    ArrowLeft: () => goTo(now - 1),
    ArrowRight: () => goTo(now + 1),
    Home: () => goTo(0),
    End: () => goTo(Infinity),
    f: nextFault,
    F: nextFault,
  };
  document.addEventListener('keydown', (event) => {
    if (!(event.key in KEYS) || event.ctrlKey || event.altKey || event.metaKey)
      return;
    event.preventDefault();
    KEYS[event.key]();
  });
  byId('back').addEventListener('click', KEYS.ArrowLeft);
  byId('forward').addEventListener('click', KEYS.ArrowRight);
  byId('next-fault').addEventListener('click', nextFault);
  byId('position')
      .addEventListener('input', (event) => goTo(Number(event.target.value)));
  byId('run').addEventListener('change', () => goTo(now));
  window.addEventListener('resize', () => goTo(now));
  for (const {title} of players) byId('run').add(new Option(title));
  goTo(0);
})();
