# Servo ports run from 0 to 3. Each position, in degrees, is a step: `Defs.claw_servo.open()`.
arm_servo:
  type: Servo
  port: 0
  positions:
    up: 140
    down: 40
claw_servo:
  type: Servo
  port: 1
  positions:
    open: 120
    closed: 55
