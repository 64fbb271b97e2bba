/**
 * What the receivers share. A receiver's stages measure, and propose {@link
 * org.triscan.receive.Candidate}s; the {@link org.triscan.receive.Selector} alone accepts one, by
 * its {@link org.triscan.receive.Evidence}. docs/receivers.md has the equations.
 */
package org.triscan.receive;
