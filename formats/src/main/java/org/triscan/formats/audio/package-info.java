/**
 * Compressed audio: FLAC, MP3, and Vorbis and Opus in Ogg. Each reader gives its stream as parts of
 * one format each. Start at {@link org.triscan.formats.audio.Parts}.
 */
package org.triscan.formats.audio;
