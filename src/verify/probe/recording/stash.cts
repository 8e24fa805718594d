// All rounds are declared before the first one runs. Where a file mounts a tree as it is declared, hundreds would be in
// the document at once: each test would see the others' trees, and code that scans the page would take ever longer.

import body = require('./body.cjs');

type Child = Parameters<typeof body.append>[0];

interface Stash {
  /** Runs some of a round's declaration, and keeps what that adds to the document. */
  keepFrom<Result>(declare: () => Result): Result;
  putBack(): void;
}

/** Gives the function that makes a shelf for each round of one file. */
export = function stashes(): () => Stash {
  /** What only one round adds may be a module's, which all rounds share. It stays until another round adds its own. */
  let only: Set<Child> | undefined;
  let isEveryRound = false;

  return () => {
    const own = new Set<Child>();
    const putBack = (): void => {
      if (isEveryRound) for (const child of own) body.append(child);
    };

    function keepFrom<Result>(declare: () => Result): Result {
      const added = body.watch();
      putBack();
      try {
        return declare();
      } finally {
        if (isEveryRound) own.clear();
        for (const child of added()) own.add(child);
        if (own.size > 0) isEveryRound ||= (only ??= own) !== own;
        if (isEveryRound) for (const child of [...own, ...(only ?? [])]) child.remove();
      }
    }

    return { keepFrom, putBack };
  };
};
