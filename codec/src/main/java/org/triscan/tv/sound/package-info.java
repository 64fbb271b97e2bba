/** Sound and data beside the picture. Start at {@code SoundReceiver} or {@code DataChannel}. */
package org.triscan.tv.sound;
