export {
  DistanceBadge,
  Divider,
  HintBox,
  Icon,
  ResultsTable,
  Spacer,
  StatusBadge,
  StatusIcon,
  Text,
} from "./display.ts";
export * from "./input.ts";
export { Card, Center, type Children, Column, Container, Expanded, Row, Split } from "./layout.ts";
export {
  AnimatedRobot,
  CalibrationChart,
  LightBulb,
  MeasuringTape,
  ProgressBar,
  ProgressSpinner,
  PulsingArrow,
  RobotDrivingAnimation,
  SensorGraph,
  SensorValue,
} from "./visual.ts";
