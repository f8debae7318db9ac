// One run at one step: its count, what has just happened and why, the machine,
// and the textbook's table of the steps before.
/* global element, count, counted, drawMachine */
/* global drawRecentSteps, showWholeTable */
/* exported drawCard */
'use strict';

// `run` is as in player.js. `practice` says whether it `isOn`, and has the
// `question` that is open, if any; or else the student's `guess` at this step,
// if there was one.
const drawCard = (() => {
  function drawHeader(run, shown) {
    const faults = run.faults.filter((fault) => fault <= shown).length;
    const title = run.title.replace('strong lookahead', 'lookahead');
    const ahead = run.prefetches > 0 ?
        ` It also loads ${counted(run.prefetches, 'page')} ahead ${
            run.scope || 'in all'}.` :
        '';
    const written = run.writebacks > 0 ?
        ` It writes ${counted(run.writebacks, 'page')} back ${
            run.scope || 'in all'}.` :
        '';
    const whole = run.scope && 'faultsOfWholeRun' in run ?
        ` The whole run has ${counted(run.faultsOfWholeRun, 'fault')}.` :
        '';
    return [
      element(
          'header', element('h3', title),
          element(
              'span.total', element('strong', count(run.faults.length)),
              ` fault${run.faults.length === 1 ? '' : 's'} ${
                  run.scope || 'in all'}`)),
      element(
          'p.note.tally',
          `So far ${counted(faults, 'fault')} and ${
              counted(shown + 1 - faults, 'hit')}.${ahead}${written}${whole}`),
    ];
  }

  function sentenceOf(run, step, {question, guess}) {
    if (question) {
      const text = question.guess !== undefined ?
          `You chose page ${
              question.guess}. Answer for the other policies too.` :
          question.step.fault ?
          `Page ${
              step.page} is not in memory. Which page is evicted? Choose its frame.` :
          `Page ${
              step.page} is in memory, but room is needed. Which page is evicted? Choose its frame.`;
      // On a phone, the card's title may be out of view.
      return element('p.sentence', `${run.policy}: `, element('strong', text));
    }
    const isRight = step.victims.some(({page}) => page === guess);
    const verdict = guess !== undefined &&
        element(isRight ? 'strong.right' : 'strong.wrong',
                isRight ? 'Right. ' : `Not page ${guess}. `);
    return element('p.sentence', verdict, step.sentence);
  }

  return (run, position, practice, width) => {
    const shown = practice.isWaiting ? position - 1 : position;
    const {step} = run.at(position);
    // While another policy is asked, this one does not move either.
    const sentence = practice.isWaiting && !practice.question ?
        element(
            'p.sentence.note', 'There is nothing to choose for this policy.') :
        sentenceOf(run, step, practice);
    return [
      ...drawHeader(run, shown), sentence,
      drawMachine(
          run, run.at(shown),
          practice.isWaiting && (practice.question || {step})),
      drawRecentSteps(
          run, shown, width,
          () => showWholeTable(
              run, shown, practice.isOn ? shown + 1 : run.length))
    ];
  };
})();
