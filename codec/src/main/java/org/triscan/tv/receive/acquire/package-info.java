/** Finds where a capture has lines, and which station, standard and repairs explain them. */
package org.triscan.tv.receive.acquire;
