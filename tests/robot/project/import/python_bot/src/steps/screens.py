from raccoon import *

from src.services.sorting import Colour, SortingService


class ColourScreen(UIScreen[Colour]):
    title = "First colour"
    _primary_button_id = "pink"

    def build(self) -> Widget:
        buttons = [Button(colour.value, colour.name.title(), style="secondary") for colour in Colour]
        return Center(children=[Text("Which comes first?", size="large"), Row(children=buttons, spacing=12)])

    @on_click("blue")
    async def on_blue(self):
        self.close(Colour.BLUE)

    @on_click("pink")
    async def on_pink(self):
        self.close(Colour.PINK)


class ChooseFirstColour(UIStep):
    async def _execute_step(self, robot):
        colour = await self.show(ColourScreen())
        if await self.show(ConfirmScreen("Sure?", f"{colour.name} comes first")):
            robot.get_service(SortingService).first = colour


def choose_first_colour():
    return ChooseFirstColour()
