// Turns the page's settings into runs for the player, by asking the engine of
// engine.cc.
/* global createEngineModule, count, inWordsOfPage */
/* exported startEngine, runsFor, listOf */
'use strict';

// Gives a function that takes a request, and returns the engine's answer.
async function startEngine() {
  const module = await createEngineModule();
  return (request) => {
    const text = module.stringToNewUTF8(JSON.stringify(request));
    try {
      return JSON.parse(module.UTF8ToString(module._AskEngine(text)));
    } finally {
      module._free(text);
    }
  };
}

const listOf = (text) => text.split(/[\s,]+/).filter((item) => item !== '');

// Returns the runs that can be made, a sentence on each that cannot, and any
// notes on the references.
const runsFor = (() => {
  const MOST_RUNS = 12;
  const STEPS_AT_ONCE = 16;
  const MOST_STRETCHES_KEPT = 16;

  // A run's steps are fetched a stretch at a time, when they are first drawn.
  function withSteps(run, request, ask) {
    const stepsOf = (from, steps) => {
      const answer =
          ask({...request, ask: 'steps', from: `${from}`, steps: `${steps}`});
      if (answer.error) throw new Error(answer.error);
      return answer;
    };
    const stretches = new Map();
    run.faults = run.faultTimes.map((time) => time - 1);
    run.at = (place) => {
      const from = place - place % STEPS_AT_ONCE;
      const stretch = stretches.get(from) || stepsOf(from, STEPS_AT_ONCE);
      // A Map keeps its order, so the least recently used comes first.
      stretches.delete(from);
      stretches.set(from, stretch);
      if (stretches.size > MOST_STRETCHES_KEPT)
        stretches.delete(stretches.keys().next().value);
      return {step: stretch.steps[place - from], frames: stretch.frames};
    };
    run.stretch = (from, to) => stepsOf(from, to - from).steps;
    return run;
  }

  // If there is a `file`, it takes the place of the typed references.
  return (settings, file, ask) => {
    const {refs, format, prefetch, tlb, seed} = settings;
    const failure = (problem) => ({runs: [], problems: [problem], notes: []});
    if (!file && refs.trim() === '')
      return failure('Type some references, such as 1 2 3 1 4.');
    const trace =
        ask({ask: 'load', format, ...(file ? {base64: file.base64} : {refs})});
    if (trace.error)
      return failure(`${file ? file.name : 'The references'} cannot be read: ${
          inWordsOfPage(trace.error)}`);
    const isCut = trace.isCut || (file && file.isCut);
    const scope =
        isCut ? `in the first ${count(trace.references)} references` : '';

    const requests =
        listOf(settings.policy)
            .flatMap(
                (policy) =>
                    listOf(settings.frames)
                        .flatMap(
                            (frames) => listOf(settings.lookahead || '0')
                                            .map((lookahead) => ({
                                                   policy,
                                                   frames,
                                                   lookahead,
                                                   prefetch,
                                                   tlb,
                                                   seed
                                                 }))));
    if (requests.length === 0)
      return failure('Choose a policy, and a number of frames.');
    const runs = [];
    const problems = new Set();
    if (isCut)
      problems.add(`The trace is too long for this page, so all counts are of its first ${
          count(
              trace
                  .references)} references. The command-line pagesim takes any length.`);
    if (requests.length > MOST_RUNS)
      problems.add(
          `Only the first ${MOST_RUNS} of ${requests.length} runs are shown.`);
    for (const request of requests.slice(0, MOST_RUNS)) {
      const run = ask({...request, ask: 'run'});
      if (run.error) {
        problems.add(`A run is left out: ${inWordsOfPage(run.error)}`);
      } else if (!runs.some(({title}) => title === run.title)) {
        runs.push(
            withSteps({...run, length: trace.references, scope}, request, ask));
      }
    }
    return {
      runs,
      problems: [...problems],
      notes: trace.notes.map(inWordsOfPage)
    };
  };
})();
