export * from './constants.js';
export * from './data-type.js';
export * from './traits.js';
