// What is loaded on first use, as a bundle of its own.

export { npzChunks, readNpz } from './npz/npz.js';
export { loadText } from './text/loadtxt.js';
export { saveText } from './text/savetxt.js';
export { loadColumns } from './columns/load-columns.js';
export { saveColumns } from './columns/save-columns.js';
