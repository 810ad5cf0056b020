/** InvenSense's MPU-6050 gyro and accelerometer, and the parts that are sold as one. */
@NullMarked
package starling.sensor.mpu6050;

import org.jspecify.annotations.NullMarked;
