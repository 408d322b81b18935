import { ValueError } from '../../../base/errors.js';

/** The text could be read in two ways. Other files of the same table may show which. */
export class DoubtError extends ValueError {}
