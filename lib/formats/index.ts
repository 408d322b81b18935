export { npzChunks, readNpz } from './npz.js';
export { loadText } from './text/loadtxt.js';
export { saveText } from './text/savetxt.js';
export { toTableSettings } from './text/settings.js';
export { TableReader } from './text/table.js';
