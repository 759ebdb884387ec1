root:
  ir-calibration:
    default_port0:
      white_tresh: 212.5
      black_tresh: 3010
