/**
 * The Fast Fax receiver. {@code FastFaxScanner} finds a transmission, and {@code Transmission} runs
 * the chain on it.
 */
package org.triscan.fastfax.receive;
