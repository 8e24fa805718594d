/** Whether a specifier names Enzyme or a package around it, such as an adapter. */
export const isEnzymeModule = (specifier: string | undefined): boolean => /^[^.].*enzyme|^enzyme/.test(specifier ?? '');
