/** What makes plain video of a capture before its lines are timed. Start at {@code FrontEnd}. */
package org.triscan.tv.receive.path;
