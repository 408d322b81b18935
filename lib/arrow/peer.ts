import { findPeer } from '../peers.js';

findPeer('ndfold/arrow', 'apache-arrow', '7');
