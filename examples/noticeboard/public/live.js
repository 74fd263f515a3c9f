/* global document, EventSource, location */
const notices = document.querySelector('#notices');
const chat = document.querySelector('#chat');
const form = document.querySelector('#say');

function addItem(list, text) {
  list.appendChild(document.createElement('li')).textContent = text;
}

const events = new EventSource(`/events?after=${notices.children.length}`);
events.addEventListener('notice', ({ data }) => addItem(notices, JSON.parse(data).text));

const socket = new WebSocket(`${location.origin.replace('http', 'ws')}/chat`);
socket.addEventListener('open', () => (form.querySelector('button').disabled = false));
socket.addEventListener('message', ({ data }) => addItem(chat, data));

form.addEventListener('submit', (event) => {
  event.preventDefault();
  socket.send(form.elements.message.value);
  form.reset();
});
