/** What is reported of a signal, and how two are compared. Start at {@code Analysis}. */
package org.triscan.measure;
