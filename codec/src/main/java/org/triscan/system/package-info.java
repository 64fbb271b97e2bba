/** What a system of modes must offer to be listed in {@code Modes}. Start at {@code ModeFamily}. */
package org.triscan.system;
