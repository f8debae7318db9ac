// What every script of a page uses. Text from a trace or a user reaches the
// page only as a text node, through `element`.
/* exported element, byId, count, counted, cssValue, colourOfPolicy */
'use strict';

// `name` is a tag and its classes, as in 'span.page.now'. A child is a node or
// text, and one that is false is left out.
function element(name, ...children) {
  const [tag, ...classes] = name.split('.');
  const made = document.createElement(tag);
  made.className = classes.join(' ').trim();
  made.append(...children.filter((child) => child !== false));
  return made;
}

const byId = (id) => document.getElementById(id);
const count = (number) => number.toLocaleString('en-US');
const counted = (number, noun) =>
    `${count(number)} ${noun}${number === 1 ? '' : 's'}`;
const cssValue = (name) =>
    getComputedStyle(document.documentElement).getPropertyValue(name).trim();

// `policies` are all that the page shows. opt is the floor, and is drawn in
// ink.
function colourOfPolicy(policy, policies) {
  if (policy === 'opt') return cssValue('--ink');
  const colours = cssValue('--series').split(',');
  const others = [...new Set(policies)].filter((other) => other !== 'opt');
  return colours[Math.max(others.indexOf(policy), 0) % colours.length].trim();
}
