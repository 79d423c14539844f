package io.qep.vmc.internal.nd4j;

import io.qep.numerics.Device;

/** Where whole-array operations run, and how many chains each of them moves. */
public record DeviceBatch(Device device, int lanes) {}
