/**
 * The values that pass between the systems and their users. Start at {@code Mode} and {@code
 * Reception}.
 */
package org.triscan.signal;
