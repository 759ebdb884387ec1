# Each name here is `Defs.<name>` in a mission. Digital ports run from 0 to 10, analog ports from 0 to 5.
button:
  type: DigitalSensor
  port: 10
imu:
  type: IMU

# A sensor of this name watches the start light.
wait_for_light_sensor:
  type: AnalogSensor
  port: 2

front_left_ir_sensor:
  type: IRSensor
  port: 0
front_right_ir_sensor:
  type: IRSensor
  port: 1
front:
  type: SensorGroup
  left: front_left_ir_sensor
  right: front_right_ir_sensor

_motors: !include-merge motors.yml
_servos: !include-merge servos.yml
