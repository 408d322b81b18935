import { findPeer } from '../base/peers.js';

findPeer('ndfold/arrow', 'apache-arrow', '7');
