button: { type: DigitalSensor, port: 10 }
front_left_ir: { type: IRSensor, port: 0 }
front_right_ir: { type: IRSensor, port: 1 }
claw_servo: { type: Servo, port: 0, positions: { open: 35, closed: 128 } }
_motors: !include-merge motors.yml
