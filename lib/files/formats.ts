// What is loaded on first use, as a bundle of its own.

export { npzChunks, readNpz } from './npz/npz.js';
export { loadText } from './text/read/loadtxt.js';
export { saveText } from './text/write/savetxt.js';
export { loadColumns, sniff } from './columns/load-columns.js';
export { saveColumns } from './columns/save-columns.js';
