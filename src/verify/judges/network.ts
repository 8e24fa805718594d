import type { Judge } from './judge.js';

/** Rejects a test that tries to connect to a host which the old one did not. The probe has blocked the attempt. */
export const judgeNetwork: Judge = ({ tests }) =>
  new Map(
    tests.flatMap(({ index, isExact, before, after }) => {
      const host = isExact ? undefined : after.hosts?.find((other) => !before.hosts?.includes(other));
      return host === undefined ? [] : [[index, `It tried to connect to ${host}, which the Enzyme test did not.`]];
    }),
  );
