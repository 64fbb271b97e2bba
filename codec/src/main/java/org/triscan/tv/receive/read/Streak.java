package org.triscan.tv.receive.read;

/** A spoilt part of one row, between two samples of its held line. */
public record Streak(int row, int from, int to) {}
