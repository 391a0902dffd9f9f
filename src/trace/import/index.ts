export { FORMAT_NAMES, FORMATS } from '../formats/registry.js';
export { openBytes, peek } from './bytes.js';
export { importText } from './import.js';
