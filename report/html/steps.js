// Gives the player the report's runs.
/* global byId, count, Player */
(() => {
  'use strict';
  const {players: runs, results, map} = JSON.parse(byId('data').textContent);
  byId('steps').hidden = runs.length === 0;
  if (runs.length === 0) return;

  // Runs that stand side by side are cut to the same references.
  function forPlayer(chosen) {
    const length = Math.min(...chosen.map((run) => run.steps.length));
    return chosen.map((run) => {
      const steps = run.steps.slice(0, length);
      return {
        ...run,
        length,
        scope: length < map.length ?
            `in references ${count(steps[0].time)} to ${
                count(steps[length - 1].time)}` :
            '',
        faults: steps.flatMap((step, place) => step.fault ? [place] : []),
        at: (place) => ({step: steps[place], frames: run.frames}),
        stretch: (from, to) => steps.slice(from, to),
      };
    });
  }
  const player = new Player(byId('player'));

  // Runs stand side by side if they start at the same reference.
  function show() {
    const chosen = runs[byId('run').selectedIndex];
    const partners = runs.filter(
        (run) => run !== chosen && run.steps[0].time === chosen.steps[0].time);
    const before = byId('beside').selectedOptions[0];
    byId('beside').replaceChildren(
        new Option('nothing'),
        ...partners.map(
            ({title}) => new Option(
                title, title, false, before && before.text === title)));
    const partner = partners[byId('beside').selectedIndex - 1];
    player.show(
        forPlayer(partner ? [chosen, partner] : [chosen]),
        results.map((row) => row.policy));
  }

  for (const {title} of runs) byId('run').add(new Option(title));
  // It starts beside the last policy at its size, which is usually opt.
  const twins = runs.filter(
      (run) => run.title.split(', ')[1] === runs[0].title.split(', ')[1]);
  byId('beside').add(new Option(twins[twins.length - 1].title));
  byId('run').addEventListener('change', show);
  byId('beside').addEventListener('change', show);
  show();
})();
