// What is loaded on first use, as a bundle of its own.

export { npzChunks, readNpz } from './npz/npz.js';
export { loadText } from './text/loadtxt.js';
export { saveText } from './text/savetxt.js';
