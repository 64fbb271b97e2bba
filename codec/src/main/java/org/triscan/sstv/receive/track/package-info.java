/**
 * From a proposed mode to the time of every line, and the evidence that the lines are that mode's.
 */
package org.triscan.sstv.receive.track;
