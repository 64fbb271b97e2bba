/**
 * The Fast Fax receiver. {@code FastFaxScanner} starts a {@code Transmission} at each lock and
 * follows it step by step, and {@code Receiver} makes the picture once it has ended.
 */
package org.triscan.fastfax.receive;
