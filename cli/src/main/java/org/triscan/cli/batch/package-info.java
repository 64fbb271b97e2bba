/** Which input goes to which output. Start at {@code Batch}. */
package org.triscan.cli.batch;
