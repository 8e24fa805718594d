// jsdom works out an element's style by matching every rule of every sheet against it and against each of its ancestors.
// Queries by role and user-event ask for styles all the time, so in a large page that is over half of a replay.

interface Element {
  readonly localName: string;
  getAttributeNS(namespace: null, name: string): string | null;
}

type Test = (element: Element) => boolean;
type Match = (element: Element, selector: string) => boolean;
type Load = (this: unknown, name: string, ...rest: unknown[]) => { matchesDontThrow?: Match } | undefined;

/** Something that the last part of a selector asks of any element that it matches. */
function conditionOf(selector: string): Test {
  const last = /[^\s>+~]*$/.exec(selector.trim())?.[0] ?? '';
  const [name, tag, attribute] = [/\.([\w-]+)/, /^([\w-]+)(?!.*\|)/, /\[([a-z-]+)]/].map(
    (part) => part.exec(last)?.[1],
  );
  const [inClass, inTag] = [name?.toLowerCase(), tag?.toLowerCase()];
  if (inClass) return (element) => element.getAttributeNS(null, 'class')?.toLowerCase().includes(inClass) === true;
  if (inTag) return ({ localName }) => localName.toLowerCase() === inTag;
  return attribute ? (element) => element.getAttributeNS(null, attribute) !== null : () => true;
}

/** A quick test that holds for every element which a list of selectors matches, and for few others. */
function sieveOf(list: string): Test {
  const bare = list
    .replace(/"[^"]*"|'[^']*'/g, '')
    .replace(/\[([^\]=~^$*]*)[^\]]*]/g, '[$1]')
    .replace(/\([^()]*\)/g, '');
  const conditions = /[\\()]/.test(list.includes('\\') ? list : bare) ? [] : bare.split(',').map(conditionOf);
  return (element) => conditions.length === 0 || conditions.some((holds) => holds(element));
}

/** Makes jsdom skip the rules that cannot match, while `isOn` holds. The styles come out the same. */
function install(isOn: () => boolean): void {
  const sieves = new Map<string, Test>();
  const sieved =
    (match: Match): Match =>
    (element, selector) => {
      if (!isOn() || typeof selector !== 'string') return match(element, selector);
      const sieve = sieves.get(selector) ?? sieveOf(selector);
      sieves.set(selector, sieve);
      return sieve(element) && match(element, selector);
    };
  const done = new WeakSet<object>();
  const modules = require('node:module') as { _load: Load };
  const load = modules._load;
  modules._load = function (name, ...rest) {
    const loaded = load.call(this, name, ...rest);
    if (!name.endsWith('/selectors') || !loaded?.matchesDontThrow || done.has(loaded)) return loaded;
    done.add(loaded);
    return Object.assign(loaded, { matchesDontThrow: sieved(loaded.matchesDontThrow) });
  };
}

export = { install, sieveOf };
