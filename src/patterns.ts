/** A kind of Enzyme code that does not convert. */
export interface Pattern {
  readonly title: string;
  readonly why: string;
  readonly instead: string;
}

export const patterns = {
  'shallow-effects': {
    title: 'An effect that `shallow` never ran',
    why: 'The component has an effect that sets state or calls out, or a hook of a package that may. `shallow` did not run it, and a real render would.',
    instead:
      'Run with `--verify`, or render it with `render`, mock what the effect calls, and check the settled result.',
  },
  'shallow-listeners': {
    title: 'A check that any listener was added or removed',
    why: 'The test only asks whether a listener function of `window` or `document` was called. React DOM calls it too, so after a real render the check could not fail.',
    instead: "Name the event, as in `toHaveBeenCalledWith('resize', expect.any(Function))`, and convert again.",
  },
  'dynamic-selector': {
    title: 'A selector that cannot be read',
    why: 'The selector is computed and has a pseudo-class or a sibling in it, or is not one that can be read for sure.',
    instead: 'Write the selector in place, or use a query such as `screen.getByRole`.',
  },
  'complex-selector': {
    title: 'A selector on components that needs siblings or the focus',
    why: 'The selector matches components, and uses a sibling, `:focus` or a combinator that only the DOM could follow.',
    instead: 'Find the parent, then pick among its children.',
  },
  'dynamic-event': {
    title: 'An event whose name is computed',
    why: "The event's name differs from call to call, and comes from a spread of something other than a variable.",
    instead: 'Put the arguments in a variable and convert again, or call `fireEvent[name](element)`.',
  },
  'render-options': {
    title: 'Options that do not carry over',
    why: 'The options of this render cannot be read, or have no counterpart.',
    instead: 'Pass providers as `render(ui, { wrapper })` and an element as `{ container }`.',
  },
  'no-dom': {
    title: 'A file with nothing to render into',
    why: 'The file runs without a DOM or mocks `react-dom`. `shallow` needed neither a DOM nor that.',
    instead: 'Give it a DOM and the real `react-dom` and convert again, or check the text of `renderToStaticMarkup`.',
  },
  'browser-error': {
    title: 'A shallow render that is meant to throw, in a browser',
    why: 'A real render also reports its error to the window, which ends the whole run.',
    instead: 'Render the component inside an error boundary, and handle the `error` event of the window.',
  },
  'lazy-component': {
    title: 'A component inside a lazy one',
    why: 'The test looks for a component that `React.lazy` loads, and the helper file cannot see inside that.',
    instead: 'Wait for what the component shows, with `await screen.findByText(…)` or the like.',
  },
  'static-markup': {
    title: 'A Cheerio method',
    why: "This method of Enzyme's static markup has no counterpart.",
    instead: "Use `render`, and read the same from `container` with the DOM's methods.",
  },
  'chained-action': {
    title: 'A chain that goes on after an action',
    why: 'The chain uses the wrapper that an action returned, in a place where it cannot be taken apart.',
    instead: 'Put the action in a statement of its own, then run the conversion again.',
  },
  'escaped-wrapper': {
    title: 'A wrapper that is given to other code',
    why: 'The wrapper goes to code that cannot be followed.',
    instead: 'Give that code an element or a value instead of the wrapper.',
  },
  untraced: {
    title: 'Enzyme code that cannot be followed',
    why: 'It is not clear from the source which wrapper this is, or whether the code runs.',
    instead: 'Keep the wrapper in a variable or return it from a function of this file, then run the conversion again.',
  },
  'mixed-wrappers': {
    title: 'One variable for different kinds of wrapper',
    why: 'The same variable or parameter holds a whole tree or a list at one time, and single nodes at another.',
    instead: 'Use one variable for each, then run the conversion again.',
  },
  'mixed-renderers': {
    title: 'One piece of code for `shallow` and `mount`',
    why: 'This code gets a shallow tree in one test and a mounted one in another, and they need different forms.',
    instead: 'Use the same renderer in all those tests, or give each its own code.',
  },
  'wrapper-matcher': {
    title: 'A matcher that is given the wrapper',
    why: 'The matcher is given the wrapper itself, and is not one that is known.',
    instead: 'Assert on an element or a value, such as `expect(element).toHaveTextContent(…)`.',
  },
  'wrapper-property': {
    title: 'A property of the wrapper',
    why: 'The test reads or replaces a property of the wrapper, or passes one of its methods on.',
    instead: 'Call the method in place, or read the same from the element.',
  },
  'direct-render': {
    title: "A call of the instance's `render`",
    why: 'It is given arguments, and under the helper file `render` returns what keeps track of the tree.',
    instead: 'Check the rendered output, such as `expect(container).toBeEmptyDOMElement()` for null.',
  },
  'unknown-method': {
    title: 'A method that is not known',
    why: "The method is not one of Enzyme's, or is used in a way that has no counterpart.",
    instead: 'Write what it does with queries and the DOM.',
  },
  'shared-setup': {
    title: 'Set-up shared with a test that is left',
    why: 'A hook outside any `describe` renders for this test and for one that stays on Enzyme.',
    instead: 'Convert the other test by hand, move the hook into a `describe`, or run with `--split`.',
  },
  'shared-tree': {
    title: 'A tree that several tests share',
    why: 'The tree is rendered once for several tests, and cannot be kept between them here.',
    instead: 'Render it in `beforeEach` or in each test, then run the conversion again.',
  },
  'shared-helper': {
    title: 'A helper in another file',
    why: 'The helper uses Enzyme in a way that does not convert.',
    instead: 'Write a Testing Library version of the helper, with its providers as `wrapper`.',
  },
  'helper-module': {
    title: 'A helper that needs Enzyme',
    why: 'No test of this file calls this code, and it needs Enzyme.',
    instead: 'Delete it once no test imports it.',
  },
  'not-idiomatic': {
    title: 'A test that needs stubs or refs',
    why: 'The test looks at components, props or instances, and only idiomatic conversions were asked for.',
    instead: 'Check what the user sees instead, or run without `--idiomatic-only`.',
  },
  'set-props-callback': {
    title: '`setProps` with a callback',
    why: '`rerender` takes no callback.',
    instead: "Move the callback's statements after the call: the render is done by then.",
  },
  remount: {
    title: '`mount()` after `unmount()`',
    why: 'An unmounted tree cannot be mounted again.',
    instead: 'Call `render` again with the same element.',
  },
  'simulate-error': {
    title: '`simulateError`',
    why: 'Only a real error reaches an error boundary.',
    instead: 'Render a child that throws inside the boundary, and check the fallback.',
  },
  'react-simulate': {
    title: "React's `Simulate`",
    why: 'React 19 has no `Simulate`, and this element does not come from a tree that is being converted.',
    instead: 'Render with `render`, and use `fireEvent` or user-event.',
  },
  debug: {
    title: '`debug()` as a value',
    why: "The text of `debug()` is in Enzyme's own format.",
    instead: 'Check the elements with queries, or use `prettyDOM(container)`.',
  },
  reduce: {
    title: '`reduce` and `reduceRight`',
    why: 'Without a value to start from, the callback gets the first wrapper in its place.',
    instead: 'Give it a value to start from, then run the conversion again.',
  },
  'flat-map': {
    title: '`flatMap`',
    why: "The callback returns Enzyme's own nodes.",
    instead: 'Call `flatMap` on the array that `getAllBy…` returns.',
  },
  tap: {
    title: '`tap`',
    why: 'The callback gets the wrapper in the middle of a chain.',
    instead: 'Keep the element in a variable, and use it in a statement of its own.',
  },
  root: {
    title: '`root()`',
    why: 'An element does not lead back to the result of `render`.',
    instead: 'Keep the result of `render` in a variable, and use that.',
  },
  drill: {
    title: '`drill`',
    why: '`drill` calls a function prop and wraps its result in one step.',
    instead: 'Write `renderProp(name, ...args)`, then run the conversion again.',
  },
  'wrapping-component': {
    title: '`getWrappingComponent`',
    why: 'Testing Library gives no hold on its `wrapper`.',
    instead: 'Put the provider in the rendered element, and `rerender` it with new props.',
  },
  'enzyme-internals': {
    title: "Enzyme's internals",
    why: "The method is private or was removed from Enzyme's documented API.",
    instead: 'Use `getElement()` or `instance()` for `getNode()`, then run the conversion again.',
  },
  'rolled-back': {
    title: 'The converted test did not hold',
    why: 'Every converted form of this test failed, made fewer assertions, or made another test fail.',
    instead: 'Convert it by hand; the error shows where the DOM and Enzyme disagree.',
  },
  'failed-before': {
    title: 'The test did not pass before',
    why: 'It failed under Enzyme, so a conversion could not be checked.',
    instead: 'Make it pass, then run the conversion again.',
  },
} as const satisfies Record<string, Pattern>;

export type PatternId = keyof typeof patterns;
