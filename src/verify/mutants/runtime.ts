import { probeName } from '../recording/recorder.js';

/**
 * The functions that mutated code calls, which go at the end of each module. A switch is asked for only where it would
 * make a difference, which spares a test the mutants that it cannot notice. Digits grow as a number does, since a real
 * field gives as text what a made-up event gave as a number.
 */
export const runtime = `
function $mOn(id) { var probe = globalThis.${probeName}; return !!probe && !!probe.switches && probe.switches.on(id); }
function $mHandler(id, args) { if (!$mOn(id) && globalThis.${probeName} && globalThis.${probeName}.switches) globalThis.${probeName}.switches.handler(id, args); }
function $mIf(id, value) { return $mOn(value ? id : id + 1) ? !value : value; }
function $mOr(id, value) { return $mOn(value ? id : id + 1) ? undefined : value; }
function $mBound(id, a, b, compare) { return a === b && $mOn(id) ? !compare(a, b) : compare(a, b); }
function $mDrop(id, value) { return value !== undefined && value !== null && value !== false && $mOn(id) ? undefined : value; }
function $mTurn(id, list) { return globalThis.Array.isArray(list) && list.length > 1 && $mOn(id) ? list.slice().reverse() : list; }
function $mOther(id, value) {
  var kind = typeof value, isList = globalThis.Array.isArray(value) && value.length > 0;
  if (!(kind === 'string' || kind === 'number' || kind === 'boolean' || isList) || !$mOn(id)) return value;
  if (kind === 'string' && /^[1-9][0-9]{0,8}$/.test(value)) return '' + (+value + 1);
  return isList ? value.slice(1) : kind === 'string' ? value + 'x' : kind === 'number' ? value + 1 : !value;
}
function $mProp(id, name, other, value) {
  var props = {};
  if (value === undefined) props[name] = value;
  else if (!$mOn(id)) props[other && $mOn(id + 2) ? other : name] = $mOther(id + 1, value);
  return props;
}
function $mElement(id, element) {
  if ($mOn(id)) return null;
  var type = element && typeof element.type === 'string' && $mOn(id + 1) && (element.type === 'div' ? 'span' : 'div');
  for (var at = 2; element && at < arguments.length; at++) if ($mOn(id + at)) type = arguments[at]();
  if (!type) return element;
  var fields = globalThis.Object.getOwnPropertyDescriptors(element);
  fields.type = { value: type, enumerable: true };
  return globalThis.Object.create(globalThis.Object.getPrototypeOf(element), fields);
}
`;
