/** From a recording to its stations: where they lie, and their audio. Start at {@code Radio}. */
package org.triscan.radio;
