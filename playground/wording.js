// The engine's messages are written for the command line. This rewords their
// advice for the page, which has a choice of format and none of the other
// flags.
/* exported inWordsOfPage */
'use strict';

const inWordsOfPage = (() => {
  const ADVICE = 'The command-line pagesim can read it in more ways.';

  // What is in quotes is the user's own text.
  const namesFlag = (text) =>
      /(^|[\s(])--[a-z]/.test(text.replace(/(^|\s)'.*'/g, ''));

  function withoutFlags(line) {
    const clauses = line.replace(/ \([^()]* --[^()]*\)/, '')
                        .split(/(?=; |, or |, with --)/);
    const firstFlag = clauses.findIndex(
        (_, at) => namesFlag(clauses.slice(0, at + 1).join('')));
    return firstFlag < 0 ? clauses.join('') :
                           clauses.slice(0, firstFlag).join('');
  }

  return (message) => {
    const reworded =
        message
            .replace(
                /with --predictor, --prefetch or --watermarks/,
                'with pages loaded ahead')
            .replace(/,\n {2}try: /g, ', use ')
            .replace(
                /(?:use|give) --format ([a-z0-9-]+)(?![a-z0-9-]| --)/g,
                'choose the format $1 under More settings')
            .replace(
                /Say which columns you mean[^]*/,
                'Choose its format under More settings.');
    const lines =
        reworded.split('\n').map(withoutFlags).filter((line) => line !== '');
    const kept = lines.join('\n');
    return kept === reworded.replace(/\n+/g, '\n') ?
        kept :
        `${kept}${lines.length > 1 ? '\n' : '. '}${ADVICE}`;
  };
})();
