package org.triscan.tv.receive.path;

/** A stage that cancels so many ghosts or tones. */
public record Cancelling(FrontEnd stage, int count) {}
