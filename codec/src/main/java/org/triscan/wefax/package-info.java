/**
 * HF weather fax: FM lines without syncs, between a start and a stop tone. Start at {@code
 * FaxMode}.
 */
package org.triscan.wefax;
