import { dirname, join } from 'node:path';
import type { SupportFile } from '../model/conversion.js';
import type { Environment } from './environment.js';

export const contextProviderName = 'provideContext';

function textOf(isTyped: boolean): string {
  const typed = (type: string): string => (isTyped ? type : '');
  return `/* eslint-disable */
import * as React from 'react';

/** Makes a \`wrapper\` for \`render\` that provides legacy context, which components read through \`contextTypes\`. */
export function ${contextProviderName}(context${typed(': object')} = {})${typed(': React.ComponentType<any>')} {
  class Provider extends React.Component${typed('<{ children?: React.ReactNode }>')} {
    getChildContext() {
      return context;
    }

    render() {
      return this.props.children;
    }
  }
  const types = Object.keys(context).map((name) => ({ [name]: () => null }));
  return Object.assign(Provider, { childContextTypes: Object.assign({}, ...types) });
}
`;
}

/** The module that gives a real render what Enzyme's option `context` gave. It lies beside the helper file. */
export function legacyContextFileOf({ helperFile }: Environment): SupportFile {
  const isTyped = helperFile.endsWith('.ts');
  return { path: join(dirname(helperFile), `legacy-context.${isTyped ? 'ts' : 'js'}`), text: textOf(isTyped) };
}
