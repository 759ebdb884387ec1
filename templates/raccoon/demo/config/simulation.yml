# What only the simulator needs to know. Places on the table count from its bottom left corner.
pieces:
  - { name: cube, kind: cube, color: red, x_cm: 100.5, y_cm: 93.5 }
zones:
  - { name: depot, x_cm: [190, 214], y_cm: [40, 75], points: { cube: 10 } }

# The middle of the jaws, from the robot's rear left corner. The names are positions from servos.yml.
grippers:
  claw:
    servo: claw_servo
    open: open
    closed: closed
    x_cm: 9
    y_cm: 27
    width_cm: 10
    lift: { servo: arm_servo, down: down, up: up, height_cm: 12 }
