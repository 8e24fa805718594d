const names =
  `animationEnd animationIteration animationStart auxClick beforeInput blur canPlay canPlayThrough change click
  compositionEnd compositionStart compositionUpdate contextMenu copy cut doubleClick drag dragEnd dragEnter dragExit
  dragLeave dragOver dragStart drop durationChange ended error focus gotPointerCapture input invalid keyDown keyPress keyUp
  load loadedData loadedMetadata loadStart lostPointerCapture mouseDown mouseEnter mouseLeave mouseMove mouseOut mouseOver
  mouseUp paste pause play playing pointerCancel pointerDown pointerEnter pointerLeave pointerMove pointerOut pointerOver
  pointerUp progress rateChange reset scroll seeked seeking select stalled submit suspend timeUpdate touchCancel touchEnd
  touchMove touchStart transitionEnd volumeChange waiting wheel`.split(/\s+/);

const byLowerCase = new Map([
  ...names.map((name): [string, string] => [name.toLowerCase(), name]),
  ['dblclick', 'doubleClick'],
]);

/** React's name for an event, which `simulate` also takes in lower case. */
export const reactEventName = (name: string): string => byLowerCase.get(name) ?? name;

export const handlerName = (event: string): string => `on${event.charAt(0).toUpperCase()}${event.slice(1)}`;

/** Whether `fireEvent` has a method of this name that reaches React's handler. */
export const canFire = (event: string): boolean =>
  names.includes(event) && !/^(?:auxClick|beforeInput|select)$/.test(event);

/** Whether `createEvent` makes the same. `fireEvent` has one more name, and adds events that React listens for. */
export const canCreate = (event: string): boolean =>
  !/^(?:focus|blur|doubleClick)$|(?:mouse|pointer)(?:Enter|Leave)$/.test(event);

const modifiers = ['altKey', 'ctrlKey', 'metaKey', 'shiftKey'];

/** The fields that a real event of this kind can be given. */
export function eventFields(event: string): readonly string[] {
  if (event.startsWith('key')) return [...modifiers, 'key', 'code', 'keyCode', 'which', 'charCode', 'repeat'];
  if (/^mouse(?:Down|Up|Move)|lick$|^contextMenu/.test(event))
    return [...modifiers, 'button', 'buttons', 'clientX', 'clientY', 'screenX', 'screenY'];
  if (event.startsWith('touch')) return ['touches', 'changedTouches', 'targetTouches'];
  if (event === 'wheel') return ['deltaX', 'deltaY'];
  return event === 'blur' || event === 'focus' ? ['relatedTarget'] : [];
}
