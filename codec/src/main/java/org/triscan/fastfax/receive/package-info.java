/**
 * The Fast Fax receiver. {@code FastFaxScanner} starts a {@code Transmission} at each lock and
 * follows it step by step. Once it has ended, {@code Receiver} offers its paths to the selector,
 * and {@code Report} makes the picture and the verdict of the one chosen.
 */
package org.triscan.fastfax.receive;
