/**
 * Pictures, and what is done to them whatever their mode: fitting, filling gaps, denoising. Start
 * at {@code Picture}.
 */
package org.triscan.picture;
