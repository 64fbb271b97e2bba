/** Receives television: a scanner finds each station, and a pipeline reads its frames. */
package org.triscan.tv.receive;
