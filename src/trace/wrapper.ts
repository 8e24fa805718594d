export type { Renderer, Tree, Wrapper } from './types.js';
