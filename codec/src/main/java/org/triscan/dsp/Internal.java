package org.triscan.dsp;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

/**
 * Marks a member of a stable class that is public only so that triscan's packages reach it. It may
 * change.
 */
@Retention(RetentionPolicy.CLASS)
public @interface Internal {}
