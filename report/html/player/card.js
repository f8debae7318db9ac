// One run at one step: its count, what has just happened and why, the machine,
// and the textbook's table of the steps before.
/* global element, count, counted, drawMachine, CLASS_OF_MARK */
/* exported drawCard */
'use strict';

// `run` is as in player.js. `practice` has the `question` that is open, if any;
// or else the student's `guess` at this step, if there was one.
const drawCard = (() => {
  function drawHeader(run, shown) {
    const faults = run.faults.filter((fault) => fault <= shown).length;
    const title = run.title.replace('strong lookahead', 'lookahead');
    const ahead = run.prefetches > 0 ?
        ` It also loads ${counted(run.prefetches, 'page')} ahead in all.` :
        '';
    const written = run.writebacks > 0 ?
        ` It writes ${counted(run.writebacks, 'page')} back in all.` :
        '';
    return [
      element(
          'header', element('h3', title),
          element(
              'span.total', element('strong', count(run.faults.length)),
              ` fault${run.faults.length === 1 ? '' : 's'} ${
                  run.isPart ? 'in this stretch' : 'in all'}`)),
      element(
          'p.note.tally',
          `So far ${counted(faults, 'fault')} and ${
              counted(shown + 1 - faults, 'hit')}.${ahead}${written}`),
    ];
  }

  function sentenceOf(step, {question, guess}) {
    if (question) {
      const text = question.guess !== undefined ?
          `You chose page ${
              question.guess}. Answer for the other policies too.` :
          question.step.fault ?
          `Page ${
              step.page} is not in memory. Which page is evicted? Choose its frame.` :
          `Page ${
              step.page} is in memory, but room is needed. Which page is evicted? Choose its frame.`;
      return element('p.sentence', element('strong', text));
    }
    const isRight = step.victims.some(({page}) => page === guess);
    const verdict = guess !== undefined &&
        element(isRight ? 'strong.right' : 'strong.wrong',
                isRight ? 'Right. ' : `Not page ${guess}. `);
    return element('p.sentence', verdict, step.sentence);
  }

  // As many columns as fit in `width`, in rem, and end at `shown`.
  function drawHistory(run, shown, width) {
    const {step: last, frames} = run.at(shown);
    const longest = Math.max(...[last.page, ...last.memory].map(
        (page) => page === null ? 0 : page.length));
    const room = Math.max(
        1, Math.floor((width - 5.4) / Math.max(1.45, 0.6 * longest + 0.5)));
    const steps = [];
    for (let at = Math.max(0, shown + 1 - room); at <= shown; ++at)
      steps.push(run.at(at).step);
    const row = (label, textOf, classOf = () => '') => element(
        'tr', element('th', label),
        ...steps.map(
            (step) => element(
                `td.${classOf(step)}.${step === last ? 'now' : ''}`,
                textOf(step))));
    return element(
        'div.history',
        element(
            'table', row('page', (step) => step.page + (step.write ? 'w' : '')),
            ...frames.map(
                (frame, place) =>
                    row(`frame ${frame}`, (step) => step.memory[place] || '',
                        (step) => CLASS_OF_MARK[step.marks[place]] || '')),
            row('fault', (step) => step.fault ? 'F' : '\u00a0')));
  }

  return (run, position, practice, width) => {
    const shown = practice.isWaiting ? position - 1 : position;
    const {step} = run.at(position);
    // While another policy is asked, this one does not move either.
    const sentence = practice.isWaiting && !practice.question ?
        element(
            'p.sentence.note', 'There is nothing to choose for this policy.') :
        sentenceOf(step, practice);
    return [
      ...drawHeader(run, shown), sentence,
      drawMachine(
          run, run.at(shown),
          practice.isWaiting && (practice.question || {step})),
      drawHistory(run, shown, width)
    ];
  };
})();
